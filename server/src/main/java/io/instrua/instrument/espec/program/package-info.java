/** The programs that an ESPEC chamber stores: as CSV files, on the wire, and on their way there. */
package io.instrua.instrument.espec.program;
