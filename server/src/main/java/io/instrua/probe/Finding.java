package io.instrua.probe;

import java.util.List;

/**
 * An instrument that answered.
 *
 * @param name for it in the configuration
 * @param identity what it says of itself
 * @param keys the lines that its section needs besides type and line, such as {@code address: 1}
 */
public record Finding(String name, String identity, List<String> keys) {}
