package io.instrua.runtime;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.model.Model;
import java.util.List;
import java.util.Optional;

/** Something that any type of instrument can have, with its own keys and nodes. */
public interface Extension {
  /** The keys that it adds to every instrument's section. */
  List<Key<?>> keys();

  /**
   * Reads one instrument's settings, without starting anything.
   *
   * @param model the instrument's, with what earlier extensions added
   * @return empty if this instrument does not get the feature
   */
  Optional<Feature> configure(Section settings, Blueprint blueprint, Model model);
}
