package io.instrua.runtime;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.link.Endpoint;
import io.instrua.model.Model;
import java.util.List;

/** A type of instrument: all that the rest of the server knows of it. */
public interface InstrumentKind {
  /** The value of {@code type} in a configuration. */
  String name();

  Type type();

  /** The keys that it takes besides those of every instrument. */
  List<Key<?>> keys();

  /**
   * Reads one instrument's settings, without opening anything.
   *
   * @throws io.instrua.config.InputException if they are wrong, or do not fit the line
   */
  Blueprint configure(Section settings, Endpoint line);

  /**
   * The OPC UA object type.
   *
   * @param name such as {@code EspecChamberType}
   * @param model what every instrument of this type has, whatever its settings
   */
  record Type(String name, String manufacturer, String description, Model model) {}
}
