package io.instrua.sim.uio;

/** An output port took a new value, {@code nanos} of simulated time after the start. */
public record OutputChange(long nanos, int port, int value) {}
