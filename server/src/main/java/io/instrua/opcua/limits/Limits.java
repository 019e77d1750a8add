package io.instrua.opcua.limits;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.time.Duration;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/** The server's limits. Those that OPC UA has a node for are published in ServerCapabilities. */
public final class Limits implements OpcUaServerConfigLimits {
  static final int CONNECTIONS = 400;

  /** Connections on which nobody has logged in. */
  static final int STRANGERS = 200;

  static final int CONNECTS_PER_SECOND = 100;
  static final Duration STRANGER_TIME = Duration.ofMinutes(2);
  static final Duration STALL_TIME = Duration.ofMinutes(1);
  static final int STRANGER_MESSAGE_BYTES = 128 << 10;
  static final int MESSAGE_BYTES = 2 << 20;
  static final int RESPONSE_BYTES = 8 << 20;
  static final int UNSENT_BYTES = 16 << 20;
  static final int ALL_BUFFERED_BYTES = 64 << 20;
  static final int ALL_REQUEST_BYTES = 24 << 20;

  static final int SESSIONS = 200;
  static final int UNACTIVATED_SESSIONS = 100;
  static final int PUBLISH_REQUESTS = 100;
  static final int ACKNOWLEDGEMENTS = 2048;
  static final int SUBSCRIPTIONS = 1000;
  static final int SUBSCRIPTIONS_PER_SESSION = 250;
  static final int ITEMS = 100_000;
  static final int ITEMS_PER_SESSION = 50_000;
  static final int EVENT_ITEMS = 2000;
  static final int FILTER_BYTES = 32 << 10;
  static final int ALL_FILTER_BYTES = 8 << 20;
  static final int TRIGGER_LINKS = 100_000;

  public static final int QUEUE = 65_535;

  /** Every item can have this much, whatever others have taken. */
  static final int ASSURED_QUEUE = 10;

  static final int QUEUE_PLACES = 6_000_000;
  static final int QUEUE_PLACES_PER_SESSION = 3_000_000;
  public static final int UNSENT_VALUES = 400_000;
  static final int UNACKNOWLEDGED_BYTES = 16 << 20;

  static final int OPERATIONS = 10_000;
  static final int HEAVY_OPERATIONS = 250;
  static final int VALUE_LENGTH = 65_536;

  private static final int CHUNK_BYTES = 65_535;
  private static final int SMALLEST_CHUNK_BYTES = 8000;

  /** The decoder allocates an array before it reads it, and so can be made to at each level. */
  private static final int NESTING = 5;

  public static final EncodingLimits ENCODING = encoding(MESSAGE_BYTES);
  static final EncodingLimits STRANGER_ENCODING = encoding(STRANGER_MESSAGE_BYTES);

  private static EncodingLimits encoding(int bytes) {
    return new EncodingLimits(CHUNK_BYTES, bytes / SMALLEST_CHUNK_BYTES + 1, bytes, NESTING);
  }

  @Override
  public Double getMinPublishingInterval() {
    return 1.0;
  }

  /** Milo gives this to a client that asks for less than the minimum, meaning "the fastest". */
  @Override
  public Double getDefaultPublishingInterval() {
    return 1.0;
  }

  @Override
  public UInteger getMaxSessions() {
    return uint(SESSIONS);
  }

  @Override
  public UInteger getMaxSubscriptions() {
    return uint(SUBSCRIPTIONS);
  }

  @Override
  public UInteger getMaxSubscriptionsPerSession() {
    return uint(SUBSCRIPTIONS_PER_SESSION);
  }

  @Override
  public UInteger getMaxMonitoredItems() {
    return uint(ITEMS);
  }

  @Override
  public UInteger getMaxMonitoredItemsPerSession() {
    return uint(ITEMS_PER_SESSION);
  }

  @Override
  public UInteger getMaxArrayLength() {
    return uint(VALUE_LENGTH);
  }

  @Override
  public UInteger getMaxStringLength() {
    return uint(VALUE_LENGTH);
  }

  @Override
  public UInteger getMaxByteStringLength() {
    return uint(VALUE_LENGTH);
  }

  @Override
  public UInteger getMaxNodesPerRead() {
    return uint(OPERATIONS);
  }

  @Override
  public UInteger getMaxNodesPerWrite() {
    return uint(OPERATIONS);
  }

  @Override
  public UInteger getMaxMonitoredItemsPerCall() {
    return uint(OPERATIONS);
  }

  @Override
  public UInteger getMaxNodesPerRegisterNodes() {
    return uint(OPERATIONS);
  }

  @Override
  public UInteger getMaxNodesPerBrowse() {
    return uint(4 * HEAVY_OPERATIONS);
  }

  @Override
  public UInteger getMaxNodesPerTranslateBrowsePathsToNodeIds() {
    return uint(4 * HEAVY_OPERATIONS);
  }

  @Override
  public UInteger getMaxNodesPerMethodCall() {
    return uint(HEAVY_OPERATIONS);
  }
}
