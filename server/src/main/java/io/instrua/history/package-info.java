/** Keeps samples and events in one SQLite file, and answers queries about them. */
package io.instrua.history;
