package io.instrua.sim.netbox;

import java.time.Duration;

/**
 * A write that the unit carried out, and that named at least one output.
 *
 * @param digital 0, 1 or a dash (left alone) for DO1 to DO8
 * @param analog1 0 to 255, or -1 (left alone)
 * @param analog2 likewise
 */
public record OutputCommand(
    Duration cpuTime, Operator operator, String digital, int analog1, int analog2) {}
