/** Finds instruments on one line, and reports how one answers, with harmless queries only. */
package io.instrua.probe;
