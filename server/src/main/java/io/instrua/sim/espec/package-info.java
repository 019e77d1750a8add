/** Simulates ESPEC chambers at the wire, alone or up to sixteen on one line. */
package io.instrua.sim.espec;
