package io.instrua.campaign;

/** A broken promise. Its set-up and seed bring it back. */
public record Finding(Kind kind, Setup setup, long seed, String details) {
  /** The promises. */
  public enum Kind {
    NEVER_HAD("Good value that the instrument never had"),
    WENT_BACK("Good value older than one shown before"),
    STALE("Good value stale beyond its bound"),
    GOOD_BUT_NOT_RUN("Good write or call that did not happen"),
    REFUSED_BUT_RUN("refused write or call that did happen"),
    RUN_TWICE("command run twice"),
    UNASKED("command that nobody gave"),
    STUCK("point or command that never came back"),
    SLOW_RECOVERY("recovery later than 5 s");

    private final String words;

    Kind(String words) {
      this.words = words;
    }

    public String words() {
      return words;
    }
  }

  @Override
  public String toString() {
    return setup + " " + seed + ": " + kind.words + ": " + details;
  }
}
