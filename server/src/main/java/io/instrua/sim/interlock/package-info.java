/** A wire-level simulator of the Tsuji interlock repeater. */
package io.instrua.sim.interlock;
