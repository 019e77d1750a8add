package io.instrua.app;

import io.instrua.runtime.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** How two sets of instruments differ, by name. */
record Changes(List<String> added, List<String> changed, List<String> removed) {
  static Changes between(List<Plan> before, List<Plan> after) {
    Map<String, String> old = fingerprints(before);
    Map<String, String> fresh = fingerprints(after);
    return new Changes(
        after.stream().map(Plan::name).filter(name -> !old.containsKey(name)).toList(),
        after.stream()
            .filter(
                plan ->
                    !old.getOrDefault(plan.name(), plan.fingerprint()).equals(plan.fingerprint()))
            .map(Plan::name)
            .toList(),
        before.stream().map(Plan::name).filter(name -> !fresh.containsKey(name)).toList());
  }

  @Override
  public String toString() {
    List<String> sentences = new ArrayList<>();
    say(sentences, "Added", added);
    say(sentences, "Changed", changed);
    say(sentences, "Removed", removed);
    return sentences.isEmpty() ? "No instrument changed." : String.join(" ", sentences);
  }

  private static void say(List<String> sentences, String what, List<String> names) {
    if (!names.isEmpty()) {
      sentences.add(what + ": " + String.join(", ", names) + ".");
    }
  }

  private static Map<String, String> fingerprints(List<Plan> plans) {
    return plans.stream().collect(Collectors.toMap(Plan::name, Plan::fingerprint));
  }
}
