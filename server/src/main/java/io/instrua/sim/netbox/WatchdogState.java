package io.instrua.sim.netbox;

/**
 * The output watchdog.
 *
 * @param mode 0 is off, 1 trips once, 2 trips again and again
 * @param remainingSeconds 0 when it is off, or has tripped in mode 1
 * @param pattern what a trip does to DO1 to DO8: 0 off, 1 on, 2 nothing
 * @param trips since the simulation began, across restarts
 */
public record WatchdogState(
    int mode, int limitSeconds, int remainingSeconds, String pattern, long trips) {}
