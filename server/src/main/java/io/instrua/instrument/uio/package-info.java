/** The MCI UIO-5144ENB, a 40-bit digital I/O unit on Ethernet, in its 5144 and 788A modes. */
package io.instrua.instrument.uio;
