package io.instrua.config;

import java.io.StringReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.ReaderException;

/**
 * A place in a YAML file, with what stands there. Scalars stay text until a {@link Shape} reads
 * them, so YAML's own guesses ({@code no} is false, {@code 010} is 8) play no part.
 */
public final class Value {
  private static final int MAX_DEPTH = 16;
  private static final int LONGEST_KEY = 256;
  private static final int LONGEST_PROBLEM = 160;

  /** Characters and nodes with every alias written out: twice the largest file. */
  private static final int MAX_EXPANDED = 4 << 20;

  private final String file;
  private final String name;
  private final int line;
  private final Node node;

  private Value(String file, String name, int line, Node node) {
    this.file = file;
    this.name = name;
    this.line = line;
    this.node = node;
  }

  /** The whole of a YAML text. */
  public static Value parse(String file, String text) {
    var options = new LoaderOptions();
    options.setNestingDepthLimit(MAX_DEPTH);
    options.setMaxAliasesForCollections(1000);
    try {
      Node root = new Yaml(options).compose(new StringReader(text));
      if (root == null) {
        throw InputException.at(file, 1, "the file is empty. Start from an example in config/.");
      }
      measure(file, root, 1, 0, MAX_EXPANDED);
      return new Value(file, "the file", 1, root);
    } catch (MarkedYAMLException e) {
      throw syntaxError(file, e);
    } catch (ReaderException e) {
      int line = 1 + (int) text.codePoints().limit(e.getPosition()).filter(c -> c == '\n').count();
      throw InputException.at(file, line, "this is not text. Save the file as UTF-8.");
    } catch (YAMLException | IllegalArgumentException e) {
      throw InputException.at(file, 1, "this is not usable YAML: " + shortened(e.getMessage()));
    }
  }

  /**
   * Refuses aliases that loop or multiply, so that no reader has to.
   *
   * @param line of the nearest key: an alias itself leaves no mark
   * @return what is left of {@code room}
   */
  private static int measure(String file, Node node, int line, int depth, int room) {
    int left = room - 1 - (node instanceof ScalarNode scalar ? scalar.getValue().length() : 0);
    if (depth > 2 * MAX_DEPTH) {
      throw InputException.at(
          file, line, "an alias (*) leads back to itself or too deep. Write it out.");
    }
    if (left < 0) {
      throw InputException.at(
          file, line, "with its aliases (*) written out, the file is over 4 MiB. Use fewer.");
    }
    if (node instanceof SequenceNode list) {
      for (Node item : list.getValue()) {
        left = measure(file, item, line, depth + 1, left);
      }
    } else if (node instanceof MappingNode mapping) {
      for (NodeTuple tuple : mapping.getValue()) {
        int keyLine = lineOf(tuple.getKeyNode());
        left = measure(file, tuple.getKeyNode(), keyLine, depth + 1, left);
        left = measure(file, tuple.getValueNode(), keyLine, depth + 1, left);
      }
    }
    return left;
  }

  /** The parser's messages repeat the user's text, however long it is. */
  private static String shortened(@Nullable String problem) {
    return Spelling.cut(String.valueOf(problem), LONGEST_PROBLEM);
  }

  private static InputException syntaxError(String file, MarkedYAMLException e) {
    // A bracket or quote that never closes is noticed lines later, but must be mended where it
    // opens.
    boolean unclosed = String.valueOf(e.getContext()).matches(".*(flow|quoted|simple key).*");
    Mark mark = unclosed && e.getContextMark() != null ? e.getContextMark() : e.getProblemMark();
    String problem = shortened(e.getProblem());
    int line = mark == null ? 1 : mark.getLine() + 1;
    return InputException.at(
        file, line, "this is not valid YAML (" + problem + "). " + remedy(problem));
  }

  private static String remedy(String problem) {
    if (problem.contains("TAB")) {
      return "Indent with spaces, not tabs.";
    }
    return problem.contains("'`'")
        ? "If the text was copied from a page, remove the lines with ```."
        : "Check the indentation, the space after each colon, and that quotes and brackets close.";
  }

  /** What a key with nothing under it would be, in this value's place. */
  Value blank(String key) {
    Node nothing = new ScalarNode(Tag.NULL, "", null, null, DumperOptions.ScalarStyle.PLAIN);
    return new Value(file, key, line, nothing);
  }

  /** The key that this value stands under. */
  public String name() {
    return name;
  }

  public int line() {
    return line;
  }

  /** A mistake at this place. */
  public InputException error(String problem) {
    return InputException.at(file, line, problem);
  }

  /** A mistake that says what should stand here. */
  public InputException expected(String what) {
    String found = "a list";
    if (node instanceof ScalarNode scalar) {
      found = scalar.getValue().isEmpty() ? "empty" : Spelling.quote(scalar.getValue());
    } else if (isMapping()) {
      found = "a set of keys";
    }
    return error(name + " must be " + what + ", but is " + found + ".");
  }

  public boolean isScalar() {
    return node instanceof ScalarNode;
  }

  public boolean isMapping() {
    return node instanceof MappingNode;
  }

  boolean isBlank() {
    return node.getTag().equals(Tag.NULL) && isScalar();
  }

  public String text() {
    if (isBlank()) {
      throw error(name + " has no value. Give it one, and put quotes around a text with a comma.");
    }
    if (!(node instanceof ScalarNode scalar)) {
      throw expected("a single value");
    }
    return scalar.getValue().strip();
  }

  /** A list's items. One value stands for a list of one. */
  public List<Value> items() {
    if (node instanceof SequenceNode list) {
      return list.getValue().stream()
          .map(item -> new Value(file, name, lineOf(item), item))
          .toList();
    }
    if (isBlank()) {
      throw expected("a list such as [a, b]");
    }
    return List.of(this);
  }

  /** A mapping's values by key, in the file's order. A key with nothing under it has none. */
  public Map<String, Value> entries() {
    Map<String, Value> entries = new LinkedHashMap<>();
    if (isBlank()) {
      return entries;
    }
    if (!(node instanceof MappingNode mapping)) {
      throw expected("a set of 'key: value' pairs");
    }
    Map<String, Value> merged = new LinkedHashMap<>();
    for (NodeTuple tuple : mapping.getValue()) {
      Node keyNode = tuple.getKeyNode();
      if (!(keyNode instanceof ScalarNode key)) {
        throw InputException.at(file, lineOf(keyNode), "a key must be a plain name.");
      }
      if (key.getValue().length() > LONGEST_KEY) {
        throw InputException.at(
            file, lineOf(key), "a key has " + LONGEST_KEY + " characters at most. Shorten it.");
      }
      var value = new Value(file, key.getValue().strip(), lineOf(key), tuple.getValueNode());
      if (key.getTag().equals(Tag.MERGE)) {
        value.items().forEach(source -> source.mergeInto(merged));
        continue;
      }
      Value earlier = entries.putIfAbsent(value.name, value);
      if (earlier != null) {
        throw value.error(
            Spelling.quote(value.name)
                + " already stands on line "
                + earlier.line
                + ". Rename or remove one of them.");
      }
    }
    merged.forEach(entries::putIfAbsent);
    return entries;
  }

  /** YAML's {@code <<: *anchor}, one level deep so that it can neither loop nor multiply. */
  private void mergeInto(Map<String, Value> merged) {
    if (node instanceof MappingNode source
        && source.getValue().stream().anyMatch(t -> t.getKeyNode().getTag().equals(Tag.MERGE))) {
      throw error("'<<' cannot take keys from a place that uses '<<' itself. Write them out.");
    }
    entries().forEach(merged::putIfAbsent);
  }

  /** The content without layout, comments or the order of keys, to tell whether it changed. */
  public String canonical() {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue().length() + ":" + scalar.getValue();
    }
    if (!isMapping()) {
      return items().stream().map(Value::canonical).toList().toString();
    }
    Map<String, String> sorted = new TreeMap<>();
    entries().forEach((key, value) -> sorted.put(key, value.canonical()));
    return sorted.toString();
  }

  private static int lineOf(Node node) {
    return node.getStartMark().getLine() + 1;
  }
}
