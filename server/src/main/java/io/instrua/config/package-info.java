/** Reads the files that users write, and points at the line of any mistake. */
package io.instrua.config;
