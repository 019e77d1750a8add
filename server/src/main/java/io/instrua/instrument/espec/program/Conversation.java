package io.instrua.instrument.espec.program;

import io.instrua.link.LinkException;
import io.instrua.model.Refusal;
import java.util.Optional;
import java.util.function.Function;

/** What stored programs need from the rest of the driver. An {@code NA:} is a {@link Refusal}. */
public interface Conversation {
  Capacity capacity();

  <T> T monitor(String command, Function<String, Optional<T>> parser) throws LinkException, Refusal;

  void set(String command) throws LinkException, Refusal;

  /** Like {@link #set}, for a command whose only decimals are temperatures. */
  void setTemperatures(String command) throws LinkException, Refusal;

  /** A program edit begins or is over. Not every chamber answers monitor commands meanwhile. */
  void editing(boolean open);

  /** A job has ended, and the list of programs may be out of date. */
  void changed(int program);
}
