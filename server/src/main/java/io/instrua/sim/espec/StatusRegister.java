package io.instrua.sim.espec;

/** The SRQ status and its mask. SRQ1 is the lowest bit, and the first digit on the wire. */
final class StatusRegister {
  static final int ALARM = 1 << 1;
  static final int REMOTE_STEP_ENDED = 1 << 2;
  static final int PANEL_POWER_CHANGED = 1 << 3;
  private static final int SERVICE_REQUEST = 1 << 6;

  private int mask;
  private int status;
  private boolean requestsService;

  void signal(int event) {
    requestsService |= (event & mask & ~status) != 0;
    status |= event & mask;
  }

  void setMask(String digits) {
    mask = Integer.parseInt(new StringBuilder(digits).reverse().toString(), 2);
  }

  void clear() {
    status = 0;
    requestsService = false;
  }

  int serialPoll() {
    int result = status | (requestsService ? SERVICE_REQUEST : 0);
    requestsService = false;
    return result;
  }

  String maskDigits() {
    return digits(mask);
  }

  String statusDigits() {
    return digits(status);
  }

  private static String digits(int bits) {
    return new StringBuilder(Integer.toBinaryString(bits | 0x100)).reverse().substring(0, 8);
  }
}
