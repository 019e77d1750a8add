package io.instrua.opcua.space;

import io.instrua.opcua.nodes.Node;
import io.instrua.opcua.nodes.Node.Link;
import io.instrua.runtime.Instrument;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/** The served nodes by NodeId, with their references in both directions. */
public final class NodeStore {
  private final Map<NodeId, Served> nodes = new ConcurrentHashMap<>();

  /** The other ends of the nodes' own links. Their owners may be Milo's nodes. */
  private final Map<NodeId, List<Link>> reverse = new HashMap<>();

  /** By the NodeId of an object: makes those nodes under it that are too many to keep. */
  private final Map<NodeId, Supplier<List<Served>>> makers = new ConcurrentHashMap<>();

  public @Nullable Served find(NodeId id) {
    Served stored = nodes.get(id);
    return stored != null
        ? stored
        : partsAround(id).stream()
            .filter(part -> part.node().id().equals(id))
            .findFirst()
            .orElse(null);
  }

  /** Has nodes made on demand under an object whose path has three names, as a condition's has. */
  public void makeParts(NodeId object, Supplier<List<Served>> maker) {
    makers.put(object, maker);
  }

  public void forgetParts(NodeId object) {
    makers.remove(object);
  }

  /** Adds those that are not there yet. */
  public synchronized void add(List<Node> more, @Nullable Instrument owner) {
    for (Node node : more) {
      if (nodes.putIfAbsent(node.id(), Served.of(node, owner)) != null) {
        continue;
      }
      for (Link link : node.links()) {
        if (!link.type().equals(NodeIds.HasModellingRule)) {
          reverse
              .computeIfAbsent(link.target(), id -> new ArrayList<>(2))
              .add(new Link(link.type(), node.id(), !link.isForward()));
        }
      }
    }
  }

  /** Adds a variable of the server itself. */
  public synchronized void addComputed(Node variable, Computed value) {
    add(List.of(variable), null);
    nodes.put(variable.id(), new Served(variable, null, null, value));
  }

  synchronized void remove(Instrument owner) {
    List<Node> gone =
        nodes.values().stream()
            .filter(s -> owner.equals(s.instrument()))
            .map(Served::node)
            .toList();
    Set<NodeId> ids = gone.stream().map(Node::id).collect(Collectors.toSet());
    ids.forEach(nodes::remove);
    gone.stream()
        .flatMap(node -> node.links().stream())
        .map(Link::target)
        .distinct()
        .forEach(
            target ->
                reverse.computeIfPresent(
                    target,
                    (id, links) -> {
                      links.removeIf(link -> ids.contains(link.target()));
                      return links.isEmpty() ? null : links;
                    }));
  }

  /** All references of a node of ours, or those that we add to one of Milo's. */
  synchronized List<Link> links(NodeId id) {
    Served served = find(id);
    List<Link> links = new ArrayList<>(served == null ? List.of() : served.node().allLinks());
    links.addAll(reverse.getOrDefault(id, List.of()));
    for (Served part : partsAround(id)) {
      part.node().links().stream()
          .filter(link -> link.target().equals(id))
          .forEach(link -> links.add(new Link(link.type(), part.node().id(), !link.isForward())));
    }
    return links;
  }

  private List<Served> partsAround(NodeId id) {
    if (!(id.getIdentifier() instanceof String path)) {
      return List.of();
    }
    String object = Arrays.stream(path.split("\\.", 4)).limit(3).collect(Collectors.joining("."));
    return makers.getOrDefault(new NodeId(id.getNamespaceIndex(), object), List::of).get();
  }
}
