package io.instrua.web;

import java.time.Instant;

/** An OPC UA session, in words. */
public record Client(
    String application,
    String user,
    String address,
    String security,
    Instant since,
    int subscriptions,
    int items) {}
