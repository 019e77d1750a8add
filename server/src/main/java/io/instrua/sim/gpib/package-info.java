/** Simulates the gateways that lead to a GPIB bus: a Prologix-style adapter and VXI-11. */
package io.instrua.sim.gpib;
