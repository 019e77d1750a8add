/** The command line, the configuration file, and the wiring of all parts. */
package io.instrua.app;
