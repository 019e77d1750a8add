package io.instrua.users;

import io.instrua.config.InputException;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The users of a running server. It follows the user file, and any thread may use it. */
public final class Users {
  private static final Logger LOG = LoggerFactory.getLogger(Users.class);
  private static final String UNKNOWN = "(unknown)";

  private final UserFile file;
  private final Throttle throttle = new Throttle(System::nanoTime);
  private final String pepper = UUID.randomUUID().toString();

  /** One hash at a time: each takes a core and 19 MiB. */
  private final Semaphore hashing = new Semaphore(1, true);

  private volatile Map<String, Account> accounts = Map.of();
  private volatile BiConsumer<String, String> listener = (name, change) -> {};
  private String stamp;
  private String complaint = "";

  /**
   * @throws InputException if the user file is damaged
   */
  public Users(Path data) throws IOException {
    file = new UserFile(data);
    stamp = file.stamp();
    adopt(file.read());
  }

  /** The listener hears a user's name and, in words, what has become of that user. */
  public void onChange(BiConsumer<String, String> listener) {
    this.listener = listener;
  }

  public boolean isEmpty() {
    return accounts.isEmpty();
  }

  /** Takes in a changed file. While it is damaged, the users stay as they were. */
  public synchronized void refresh() {
    try {
      String now = file.stamp();
      if (!now.equals(stamp)) {
        adopt(file.read());
        stamp = now;
        complaint = "";
      }
    } catch (IOException | InputException e) {
      if (!e.toString().equals(complaint)) {
        complaint = e.toString();
        LOG.error("The users stay as they were: {}", e.getMessage());
      }
    }
  }

  /**
   * Checks a password. It can block for seconds, so keep it off event loops. Repeating a right
   * password is quick, so it may be asked on each web request.
   */
  public Login logIn(String name, String password, InetAddress from) {
    refresh();
    Account account = accounts.get(name);
    String shown = account == null ? UNKNOWN : name;
    // Wrong names are tallied like right ones, or the pauses would tell them apart.
    String tallied = name.substring(0, Math.min(name.length(), 128));
    try {
      Optional<Duration> wait = throttle.turn(from, tallied);
      if (wait.isEmpty()) {
        return new Login.Refused(shown, "Not checked: too many failed logins");
      }
      TimeUnit.NANOSECONDS.sleep(wait.get().toNanos());
      Login login = check(account, shown, password);
      if (login instanceof Login.Accepted) {
        throttle.succeeded(from, tallied);
      } else {
        throttle.failed(from, tallied);
      }
      return login;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return new Login.Refused(shown, "Not checked: the server is stopping");
    }
  }

  /** The caller has checked that the client holds this certificate's key. */
  public Optional<Account> withCertificate(String sha256) {
    refresh();
    return accounts.values().stream()
        .filter(account -> account.user().certificate().equals(Optional.of(sha256)))
        .findFirst();
  }

  private Login check(@Nullable Account account, String shown, String password)
      throws InterruptedException {
    byte[] proof = proof(password);
    if (account != null && account.remembers(proof)) {
      return new Login.Accepted(account);
    }
    if (!hashing.tryAcquire(2 * Throttle.LONGEST.toSeconds(), TimeUnit.SECONDS)) {
      return new Login.Refused(shown, "Not checked: too many logins at once");
    }
    try {
      Optional<PasswordHash> hash = account == null ? Optional.empty() : account.user().password();
      boolean right =
          (account != null && account.remembers(proof))
              || hash.orElse(PasswordHash.NOBODY).matches(password);
      if (account == null || account.hasEnded()) {
        return new Login.Refused(shown, "No such user");
      }
      if (!right) {
        return new Login.Refused(
            shown, hash.isEmpty() ? "The user has no password" : Login.WRONG_PASSWORD);
      }
      account.remember(proof);
      return new Login.Accepted(account);
    } finally {
      hashing.release();
    }
  }

  /** Stands for a password in memory, and is worthless to another process. */
  private byte[] proof(String password) {
    try {
      var mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(pepper.getBytes(StandardCharsets.UTF_8), mac.getAlgorithm()));
      return mac.doFinal(password.getBytes(StandardCharsets.UTF_8));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private void adopt(Map<String, User> users) {
    Map<String, Account> next = new HashMap<>();
    Map<String, String> changes = new TreeMap<>();
    for (Account account : accounts.values()) {
      User user = users.get(account.name());
      if (user == null || !user.logsInLike(account.user())) {
        account.end();
        changes.put(account.name(), user == null ? "Removed" : "New password or certificate");
      } else {
        if (!user.equals(account.user())) {
          account.follow(user);
          changes.put(user.name(), "Now " + user.grants().inWords());
        }
        next.put(user.name(), account);
      }
    }
    for (User user : users.values()) {
      if (!next.containsKey(user.name())) {
        next.put(user.name(), new Account(user));
        changes.merge(
            user.name(),
            "Added as " + user.grants().inWords(),
            (renewed, added) -> renewed + "; " + user.grants().inWords());
      }
    }
    accounts = Map.copyOf(next);
    changes.forEach(listener);
  }
}
