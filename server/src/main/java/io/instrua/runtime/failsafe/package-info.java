/** Puts outputs into a safe state, and holds them there, when a client's heartbeat stops. */
package io.instrua.runtime.failsafe;
