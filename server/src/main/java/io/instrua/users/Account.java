package io.instrua.users;

import java.security.MessageDigest;

/**
 * A user who has logged in. It follows changes of role. It ends for good, with no role left, when
 * the user is removed or gets another password or certificate.
 */
public final class Account {
  private volatile User user;
  private volatile Grants grants;
  private volatile boolean ended;
  private volatile byte[] lastProof = new byte[0];

  Account(User user) {
    this.user = user;
    this.grants = user.grants();
  }

  public String name() {
    return user.name();
  }

  public Grants grants() {
    return grants;
  }

  public boolean hasEnded() {
    return ended;
  }

  User user() {
    return user;
  }

  void follow(User changed) {
    user = changed;
    grants = changed.grants();
  }

  void end() {
    grants = Grants.NOTHING;
    ended = true;
  }

  void remember(byte[] proof) {
    lastProof = proof;
  }

  boolean remembers(byte[] proof) {
    return MessageDigest.isEqual(proof, lastProof);
  }
}
