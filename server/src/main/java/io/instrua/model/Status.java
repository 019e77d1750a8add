package io.instrua.model;

import java.util.Arrays;
import java.util.Optional;

/** The quality of a value, or the result of an operation, with its OPC UA status code. */
public enum Status {
  GOOD(0x0000),
  UNCERTAIN_NO_COMMUNICATION_LAST_USABLE_VALUE(0x408F),
  UNCERTAIN_LAST_USABLE_VALUE(0x4090),
  UNCERTAIN_DATA_SUB_NORMAL(0x40A4),
  BAD_INTERNAL_ERROR(0x8002),
  BAD_RESOURCE_UNAVAILABLE(0x8004),
  BAD_COMMUNICATION_ERROR(0x8005),
  BAD_TIMEOUT(0x800A),
  BAD_SHUTDOWN(0x800C),
  BAD_USER_ACCESS_DENIED(0x801F),
  BAD_REQUEST_CANCELLED_BY_CLIENT(0x802C),
  BAD_NO_COMMUNICATION(0x8031),
  BAD_WAITING_FOR_INITIAL_DATA(0x8032),
  BAD_NOT_WRITABLE(0x803B),
  BAD_OUT_OF_RANGE(0x803C),
  BAD_NOT_SUPPORTED(0x803D),
  BAD_NOT_FOUND(0x803E),
  BAD_WRITE_NOT_SUPPORTED(0x8073),
  BAD_TYPE_MISMATCH(0x8074),
  BAD_ARGUMENTS_MISSING(0x8076),
  BAD_SEQUENCE_NUMBER_INVALID(0x8088),
  BAD_CONFIGURATION_ERROR(0x8089),
  BAD_DEVICE_FAILURE(0x808B),
  BAD_OUT_OF_SERVICE(0x808D),
  BAD_NO_DATA(0x809B),
  BAD_CONDITION_ALREADY_DISABLED(0x8098),
  BAD_CONDITION_DISABLED(0x8099),
  BAD_EVENT_ID_UNKNOWN(0x809A),
  BAD_DATA_LOST(0x809D),
  BAD_INVALID_ARGUMENT(0x80AB),
  BAD_INVALID_STATE(0x80AF),
  BAD_STATE_NOT_ACTIVE(0x80BF),
  BAD_BOUND_NOT_FOUND(0x80D7),
  BAD_CONDITION_ALREADY_ENABLED(0x80CC),
  BAD_CONDITION_BRANCH_ALREADY_ACKED(0x80CF),
  BAD_CONDITION_ALREADY_SHELVED(0x80D1),
  BAD_CONDITION_NOT_SHELVED(0x80D2),
  BAD_SHELVING_TIME_OUT_OF_RANGE(0x80D3),
  BAD_REQUEST_NOT_ALLOWED(0x80E4),
  BAD_TOO_MANY_ARGUMENTS(0x80E5);

  private final long code;

  Status(int upperHalf) {
    this.code = (long) upperHalf << 16;
  }

  public static Optional<Status> ofCode(long code) {
    return Arrays.stream(values()).filter(status -> status.code == code).findFirst();
  }

  public long code() {
    return code;
  }

  public boolean isGood() {
    return this == GOOD;
  }

  public boolean isBad() {
    return code >= 0x8000_0000L;
  }

  /** The name in the OPC UA specification, such as {@code Bad_NoCommunication}. */
  public String label() {
    String[] severityAndReason = name().split("_", 2);
    String severity = Names.pascalCase(severityAndReason[0]);
    return isGood() ? severity : severity + "_" + Names.pascalCase(severityAndReason[1]);
  }
}
