/** Simulates a NetBOX GK0580A remote I/O unit on UDP, TCP and RS-232C. */
package io.instrua.sim.netbox;
