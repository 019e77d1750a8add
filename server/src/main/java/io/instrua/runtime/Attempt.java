package io.instrua.runtime;

import io.instrua.model.Member;
import io.instrua.model.Sample;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A finished write or call, for the audit trail.
 *
 * @param values the written value or the arguments, as the client sent them
 * @param before what a written point showed; null for a call
 * @param isRoutine a Good heartbeat, or a PLC's cyclic write of what a command tag already holds
 */
public record Attempt(
    Instant time,
    String instrument,
    Member target,
    List<?> values,
    @Nullable Sample<?> before,
    Caller caller,
    Outcome outcome,
    boolean isRoutine) {}
