package io.instrua.model;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What an instrument offers: its members in browse order, its events and its alarms. */
public final class Model {
  private final Map<String, Member> members;
  private final List<EventType> events;
  private final List<AlarmRule> alarms;

  private Model(Builder builder) {
    this.members = Collections.unmodifiableMap(new LinkedHashMap<>(builder.members));
    this.events = List.copyOf(builder.events.values());
    this.alarms = List.copyOf(builder.alarms.values());
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Every member, each after its parent. */
  public Collection<Member> members() {
    return members.values();
  }

  public List<Point<?>> points() {
    return members().stream()
        .filter(Point.class::isInstance)
        .<Point<?>>map(member -> (Point<?>) member)
        .toList();
  }

  public List<Command> commands() {
    return members().stream().filter(Command.class::isInstance).map(Command.class::cast).toList();
  }

  public List<EventType> events() {
    return events;
  }

  public List<AlarmRule> alarms() {
    return alarms;
  }

  public Optional<Member> member(String path) {
    return Optional.ofNullable(members.get(path));
  }

  public Optional<Point<?>> point(String path) {
    return members.get(path) instanceof Point<?> point ? Optional.of(point) : Optional.empty();
  }

  public Optional<Command> command(String path) {
    return members.get(path) instanceof Command command ? Optional.of(command) : Optional.empty();
  }

  /** Both models in one. The other may add to this one's groups. */
  public Model plus(Model other) {
    return builder().addAll(this).addAll(other).build();
  }

  /** This model with another declaration in the place of the point that has its path. */
  public Model replacing(Point<?> point) {
    Builder copy = builder().addAll(this);
    if (!(copy.members.replace(point.path(), point) instanceof Point)) {
      throw new IllegalArgumentException(point.path() + " is no point of this model");
    }
    return copy.build();
  }

  /** Collects declarations. A group comes before what it holds. */
  public static final class Builder {
    private final Map<String, Member> members = new LinkedHashMap<>();
    private final Map<String, EventType> events = new LinkedHashMap<>();
    private final Map<String, AlarmRule> alarms = new LinkedHashMap<>();

    private Builder() {}

    public Builder group(String path, String description) {
      return add(new Group(path, description));
    }

    public Builder add(Member... more) {
      return add(List.of(more));
    }

    public Builder add(Collection<? extends Member> more) {
      for (Member member : more) {
        String parent = Names.parentOf(member.path());
        if (!parent.isEmpty() && !(members.get(parent) instanceof Group)) {
          throw new IllegalArgumentException(member.path() + " needs the group " + parent);
        }
        Member earlier = members.putIfAbsent(member.path(), member);
        if (earlier != null && !(earlier instanceof Group && member instanceof Group)) {
          throw new IllegalArgumentException(member.path() + " is declared twice");
        }
      }
      return this;
    }

    public Builder event(EventType type) {
      events.put(type.name(), type);
      return this;
    }

    public Builder alarm(AlarmRule rule) {
      if (alarms.putIfAbsent(rule.name(), rule) != null) {
        throw new IllegalArgumentException("The alarm " + rule.name() + " is declared twice");
      }
      return this;
    }

    public Builder addAll(Model model) {
      add(model.members());
      model.events.forEach(this::event);
      model.alarms.forEach(this::alarm);
      return this;
    }

    public Model build() {
      return new Model(this);
    }
  }
}
