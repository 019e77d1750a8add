package io.instrua.config;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;

/**
 * Files that only the server's account may read. What an administrator's command makes passes to
 * the owner of the folder above, so that {@code sudo} does not lock the server out.
 */
public final class PrivateFiles {
  private PrivateFiles() {}

  public static Path folder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Path parent = folder(Objects.requireNonNull(folder.toAbsolutePath().getParent()));
      if (isPosix(parent)) {
        var ownerOnly = PosixFilePermissions.fromString("rwx------");
        Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(ownerOnly));
      } else {
        Files.createDirectories(folder);
      }
      handOver(folder);
    }
    return folder;
  }

  /** Writes atomically. */
  public static void write(Path file, byte[] content) throws IOException {
    try {
      folder(Objects.requireNonNull(file.toAbsolutePath().getParent()));
      AtomicFile.write(file, content);
      handOver(file);
    } catch (AccessDeniedException e) {
      throw new IOException("Cannot write " + file + ". Use the account that runs the server.", e);
    }
  }

  /** Differs whenever the file is replaced or changed; empty if there is none. */
  public static String stamp(Path file) throws IOException {
    try {
      var facts = Files.readAttributes(file, BasicFileAttributes.class);
      return facts.fileKey() + " " + facts.lastModifiedTime() + " " + facts.size();
    } catch (NoSuchFileException e) {
      return "";
    }
  }

  /** Gives a file to its folder's owner, if the superuser made it. */
  public static void handOver(Path file) throws IOException {
    if (isPosix(file) && Files.getOwner(file).getName().equals("root")) {
      Files.setOwner(
          file, Files.getOwner(Objects.requireNonNull(file.toAbsolutePath().getParent())));
    }
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
