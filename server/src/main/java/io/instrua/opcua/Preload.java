package io.instrua.opcua;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.server.ObjectTypeManager;
import org.eclipse.milo.opcua.sdk.server.VariableTypeManager;
import org.eclipse.milo.opcua.sdk.server.model.ObjectTypeInitializer;
import org.eclipse.milo.opcua.sdk.server.model.VariableTypeInitializer;
import org.eclipse.milo.opcua.sdk.server.namespaces.loader.NodeLoader;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.DefaultDataTypeManager;

/**
 * Loads Milo's standard types, some 2,000 classes, on another core while the command line and the
 * configuration are read.
 */
public final class Preload {
  private static volatile CompletableFuture<?> done = CompletableFuture.completedFuture(true);

  private Preload() {}

  public static void begin() {
    done = CompletableFuture.runAsync(Preload::load, Preload::startThread);
  }

  /** Milo's classes initialise each other, so two threads that begin on them could deadlock. */
  static void await() {
    done.join();
  }

  private static void startThread(Runnable task) {
    var thread = new Thread(task, "preload");
    thread.setDaemon(true);
    thread.start();
  }

  private static void load() {
    var namespaces = new NamespaceTable();
    DefaultDataTypeManager.createAndInitialize(namespaces);
    ObjectTypeInitializer.initialize(namespaces, new ObjectTypeManager());
    VariableTypeInitializer.initialize(namespaces, new VariableTypeManager());
    initialize(NodeIds.class.getName());
    for (String nodeClass : List.of("Variable", "Object", "Method", "DataType", "ObjectType")) {
      initialize(NodeLoader.class.getPackageName() + "." + nodeClass + "NodeLoader");
    }
  }

  private static void initialize(String name) {
    try {
      Class.forName(name);
    } catch (ClassNotFoundException e) {
      throw new LinkageError("This version of Milo has no " + name, e);
    }
  }
}
