package io.instrua.history;

import org.jspecify.annotations.Nullable;

/**
 * How recording is going. The counts are of samples and events together, since start-up.
 *
 * @param problem what is wrong, in words for an operator; null if nothing is
 * @param bytes the size of the file
 */
public record Health(@Nullable String problem, long stored, long dropped, long bytes) {}
