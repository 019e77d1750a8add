/** Moves frames to and from instruments: transports, shared lines, and one exchange at a time. */
package io.instrua.link;
