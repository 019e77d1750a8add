package io.instrua.model;

import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The type of a point or an argument.
 *
 * @param <T> the Java class of its values
 */
public final class ValueType<T> {
  /** The OPC UA data type of a value, or of an array's elements. */
  public enum Kind {
    BOOLEAN("Boolean"),
    BYTE("Byte"),
    UINT16("UInt16"),
    UINT32("UInt32"),
    INT32("Int32"),
    DOUBLE("Double"),
    STRING("String"),
    LOCALIZED_TEXT("LocalizedText"),
    DATE_TIME("DateTime"),
    ENUMERATION("Enumeration");

    private final String label;

    Kind(String label) {
      this.label = label;
    }
  }

  public static final ValueType<Boolean> BOOLEAN = scalar(Kind.BOOLEAN, Boolean.class);
  public static final ValueType<Integer> BYTE = scalar(Kind.BYTE, Integer.class);
  public static final ValueType<Integer> UINT16 = scalar(Kind.UINT16, Integer.class);
  public static final ValueType<Long> UINT32 = scalar(Kind.UINT32, Long.class);
  public static final ValueType<Integer> INT32 = scalar(Kind.INT32, Integer.class);
  public static final ValueType<Double> DOUBLE = scalar(Kind.DOUBLE, Double.class);
  public static final ValueType<String> STRING = scalar(Kind.STRING, String.class);
  public static final ValueType<String> LOCALIZED_TEXT = scalar(Kind.LOCALIZED_TEXT, String.class);
  public static final ValueType<Instant> DATE_TIME = scalar(Kind.DATE_TIME, Instant.class);

  private final Kind kind;
  private final String name;
  private final Class<?> elementClass;
  private final int maxLength;

  private ValueType(Kind kind, String name, Class<?> elementClass, int maxLength) {
    this.kind = kind;
    this.name = name;
    this.elementClass = elementClass;
    this.maxLength = maxLength;
  }

  private static <T> ValueType<T> scalar(Kind kind, Class<T> javaClass) {
    return new ValueType<>(kind, kind.label, javaClass, 0);
  }

  /**
   * An enumeration. Clients program against each constant's position, so new ones go last.
   *
   * @param name of the OPC UA data type; unique across all instruments
   */
  public static <E extends Enum<E>> ValueType<E> enumeration(String name, Class<E> constants) {
    Names.requirePath(name);
    return new ValueType<>(Kind.ENUMERATION, name, constants, 0);
  }

  public ValueType<List<T>> arrayOf(int longest) {
    if (isArray() || longest < 1) {
      throw new IllegalArgumentException("An array has one dimension and room for an element");
    }
    return new ValueType<>(kind, name, elementClass, longest);
  }

  public Kind kind() {
    return kind;
  }

  /** The name of the data type, or of the elements' data type. */
  public String name() {
    return name;
  }

  public boolean isArray() {
    return maxLength > 0;
  }

  public int maxLength() {
    return maxLength;
  }

  public boolean isNumber() {
    return !isArray() && Number.class.isAssignableFrom(elementClass);
  }

  /** An enumeration's names in the order of their numbers; empty for other types. */
  public List<String> labels() {
    return kind == Kind.ENUMERATION
        ? Arrays.stream(elementClass.getEnumConstants())
            .map(constant -> label((Enum<?>) constant))
            .toList()
        : List.of();
  }

  /** How clients see a constant: {@code REMOTE_RUN} is {@code RemoteRun}. */
  public static String label(Enum<?> constant) {
    return Names.pascalCase(constant.name());
  }

  /**
   * Takes a value as clients send it: any number for a Double, and any whole number that fits for
   * an integer or an enumeration. Nothing is wrapped or cut.
   *
   * @param what names the value in a refusal
   */
  @SuppressWarnings("unchecked") // The kind and the length together decide T.
  public T accept(String what, @Nullable Object value) throws Refusal {
    if (!isArray()) {
      return (T) acceptElement(what, value);
    }
    if (!(value instanceof List<?> elements)) {
      throw mismatch(what);
    }
    if (elements.size() > maxLength) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE,
          what + " takes at most " + maxLength + " values, not " + elements.size());
    }
    List<Object> accepted = new ArrayList<>(elements.size());
    for (Object element : elements) {
      accepted.add(acceptElement(what, element));
    }
    return (T) List.copyOf(accepted);
  }

  private Object acceptElement(String what, @Nullable Object value) throws Refusal {
    return switch (kind) {
      case BYTE -> (int) whole(what, value, 0, 0xFF);
      case UINT16 -> (int) whole(what, value, 0, 0xFFFF);
      case UINT32 -> whole(what, value, 0, 0xFFFF_FFFFL);
      case INT32 -> (int) whole(what, value, Integer.MIN_VALUE, Integer.MAX_VALUE);
      case DOUBLE -> real(what, value);
      case ENUMERATION -> constant(what, value);
      case BOOLEAN, STRING, LOCALIZED_TEXT, DATE_TIME -> exactly(what, value);
    };
  }

  private Object exactly(String what, @Nullable Object value) throws Refusal {
    if (value == null || !elementClass.isInstance(value)) {
      throw mismatch(what);
    }
    return value;
  }

  private Object constant(String what, @Nullable Object value) throws Refusal {
    if (value instanceof Enum<?>) {
      return exactly(what, value);
    }
    Object[] constants = elementClass.getEnumConstants();
    return constants[(int) whole(what, value, 0, constants.length - 1)];
  }

  private long whole(String what, @Nullable Object value, long min, long max) throws Refusal {
    if (!(value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte
        || value instanceof BigInteger)) {
      throw mismatch(what);
    }
    new Range((double) min, (double) max).check(what, value);
    return ((Number) value).longValue();
  }

  private double real(String what, @Nullable Object value) throws Refusal {
    if (!(value instanceof Number number)) {
      throw mismatch(what);
    }
    // Widened, the Float 24.05 is 24.049999, which would round the wrong way.
    double real =
        value instanceof Float ? Double.parseDouble(value.toString()) : number.doubleValue();
    if (!Double.isFinite(real)) {
      throw new Refusal(Status.BAD_OUT_OF_RANGE, what + " must be a finite number, not " + real);
    }
    return real;
  }

  private Refusal mismatch(String what) {
    return new Refusal(Status.BAD_TYPE_MISMATCH, what + " takes a value of type " + this);
  }

  @Override
  public String toString() {
    return isArray() ? name + "[]" : name;
  }
}
