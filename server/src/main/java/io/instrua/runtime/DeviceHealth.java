package io.instrua.runtime;

/** DI's DeviceHealthEnumeration, after NAMUR NE 107. */
public enum DeviceHealth {
  NORMAL,
  FAILURE,
  CHECK_FUNCTION,
  OFF_SPEC,
  MAINTENANCE_REQUIRED
}
