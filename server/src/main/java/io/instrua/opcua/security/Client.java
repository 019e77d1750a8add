package io.instrua.opcua.security;

import java.time.Instant;

/**
 * An activated session. Its texts come from the client: escape them wherever they are shown.
 *
 * @param security such as {@code Basic256Sha256 SignAndEncrypt}, or {@code None}
 */
public record Client(
    String user,
    String application,
    String applicationUri,
    String address,
    String security,
    Instant since,
    int subscriptions,
    int monitoredItems) {}
