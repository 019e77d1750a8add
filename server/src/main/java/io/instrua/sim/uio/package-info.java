/** A wire-level simulator of the MCI UIO-5144ENB digital I/O unit in server mode. */
package io.instrua.sim.uio;
