package io.instrua.model;

import java.time.Instant;
import java.util.UUID;

/**
 * Something that happened at an instrument.
 *
 * @param id becomes the OPC UA EventId
 * @param time when the news arrived
 */
public record Event(
    UUID id,
    Instant time,
    String instrument,
    EventType type,
    int severity,
    String message,
    Values details) {}
