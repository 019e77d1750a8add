package io.instrua.history;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite's native library and deletes its file at once. The driver would unpack it under a
 * new name at each start, and leave that megabyte behind unless the JVM exits by itself.
 */
final class NativeLibrary {
  private static final Logger LOG = LoggerFactory.getLogger(NativeLibrary.class);
  private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";

  private static boolean isTried;

  private NativeLibrary() {}

  /** A failure is left to the first connection, which tries again and reports it. */
  static synchronized void load() {
    // Windows cannot delete a library that is in use.
    if (isTried || !FileSystems.getDefault().supportedFileAttributeViews().contains("posix")) {
      return;
    }
    isTried = true;
    String parent = System.getProperty(FOLDER_PROPERTY, System.getProperty("java.io.tmpdir"));
    try {
      loadFrom(Files.createTempDirectory(Path.of(parent), "instrua-sqlite-"));
    } catch (IOException e) {
      LOG.debug("Cannot unpack SQLite's library in {}", parent, e);
    } finally {
      System.setProperty(FOLDER_PROPERTY, parent);
    }
  }

  private static void loadFrom(Path folder) {
    try {
      System.setProperty(FOLDER_PROPERTY, folder.toString());
      SQLiteJDBCLoader.initialize();
    } catch (Exception e) {
      LOG.debug("Cannot load SQLite's library from {}", folder, e);
    } finally {
      FileUtils.deleteQuietly(folder.toFile());
    }
  }
}
