package io.instrua.sim.gpib;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.StreamDevice;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A VXI-11 LAN-to-GPIB gateway. It is its own core channel; host it in place of its bus. It has no
 * abort or interrupt channel, and no locks.
 *
 * <pre>{@code
 * var gateway = new Vxi11Gateway(bus);
 * int core = host.serveTcp(gateway, gateway, SimulationHost.loopback(0)).port();
 * host.serveTcp(gateway, gateway.portmapper(core), SimulationHost.loopback(0));
 * }</pre>
 */
public final class Vxi11Gateway implements Simulation, StreamDevice {
  static final int MAX_LINKS = 64;
  static final int MAX_WRITE = 1024;

  private static final int PORTMAPPER = 100_000;
  private static final int PORTMAPPER_VERSION = 2;
  private static final int GETPORT = 3;
  private static final int TCP = 6;

  private static final int CORE = 0x0607AF;
  private static final int CORE_VERSION = 1;
  private static final int CREATE_LINK = 10;
  private static final int DEVICE_WRITE = 11;
  private static final int DEVICE_READ = 12;
  private static final int DEVICE_READSTB = 13;
  private static final int DEVICE_CLEAR = 15;
  private static final int DESTROY_LINK = 23;

  /** Trigger, remote, local, lock, unlock, enable_srq and the interrupt channel's two. */
  private static final Set<Integer> UNSUPPORTED = Set.of(14, 16, 17, 18, 19, 20, 25, 26);

  private static final int NO_ERROR = 0;
  private static final int NOT_ACCESSIBLE = 3;
  private static final int INVALID_LINK = 4;
  private static final int PARAMETER_ERROR = 5;
  private static final int NOT_SUPPORTED = 8;
  private static final int OUT_OF_RESOURCES = 9;
  private static final int IO_TIMEOUT = 15;
  private static final int IO_ERROR = 17;

  private static final int TERM_CHAR_SET = 0x80;
  private static final int REASON_COUNT = 1;
  private static final int REASON_CHARACTER = 2;
  private static final int REASON_END = 4;

  private static final Pattern DEVICE_NAME = Pattern.compile("gpib0,([12]?\\d|30)");

  private final GpibBus bus;
  private final List<RpcSession> sessions = new ArrayList<>();
  private int openLinks;
  private int lastLink;
  private long now;

  public Vxi11Gateway(GpibBus bus) {
    this.bus = bus;
  }

  /** The portmapper, on a port of its own (111 on a real gateway). */
  public StreamDevice portmapper(int corePort) {
    return wire ->
        new RpcSession(
            wire,
            PORTMAPPER,
            PORTMAPPER_VERSION,
            (procedure, in) -> {
              if (procedure != GETPORT) {
                return null;
              }
              int[] mapping = read(in, 4);
              return result(
                  mapping[0] == CORE && mapping[1] == CORE_VERSION && mapping[2] == TCP
                      ? corePort
                      : 0);
            });
  }

  /** Links that were created, and neither destroyed nor lost with their connection. */
  public int openLinks() {
    return openLinks;
  }

  @Override
  public Session connect(Wire wire) {
    var session = new RpcSession(wire, CORE, CORE_VERSION, new Channel());
    sessions.add(session);
    return session;
  }

  @Override
  public void advance(long nanos) {
    now += nanos;
    bus.advance(nanos);
    sessions.removeIf(RpcSession::isClosed);
    List.copyOf(sessions).forEach(RpcSession::proceed);
  }

  @Override
  public String control(List<String> words) {
    return bus.control(words);
  }

  @Override
  public List<String> controls() {
    return bus.controls();
  }

  /** Drops every connection and link, and restarts the instruments. */
  @Override
  public void powerCycle() {
    List.copyOf(sessions).forEach(RpcSession::hangUp);
    bus.powerCycle();
  }

  private static int[] read(ByteBuffer in, int count) {
    return IntStream.range(0, count).map(i -> in.getInt()).toArray();
  }

  private static RpcSession.Result result(int... values) {
    return RpcSession.Result.of(Xdr.integers(values));
  }

  /** The core channel of one connection. */
  private final class Channel implements RpcSession.Procedures {
    private final Map<Integer, Integer> addressOfLink = new HashMap<>();

    @Override
    public RpcSession.@Nullable Result call(int procedure, ByteBuffer in) {
      return switch (procedure) {
        case CREATE_LINK -> createLink(in);
        case DEVICE_WRITE -> write(in);
        case DEVICE_READ -> startRead(in);
        case DEVICE_READSTB -> serialPoll(read(in, 4)[0]);
        case DEVICE_CLEAR -> clear(read(in, 4)[0]);
        case DESTROY_LINK -> destroyLink(in.getInt());
        default -> UNSUPPORTED.contains(procedure) ? result(NOT_SUPPORTED) : null;
      };
    }

    @Override
    public void disconnected() {
      openLinks -= addressOfLink.size();
      addressOfLink.clear();
    }

    /** A gateway does not look whether anything is at the address. */
    private RpcSession.Result createLink(ByteBuffer in) {
      boolean wantsLock = read(in, 3)[1] != 0;
      Matcher name = DEVICE_NAME.matcher(new String(Xdr.readOpaque(in), ISO_8859_1));
      if (!name.matches()) {
        return result(NOT_ACCESSIBLE, 0, 0, 0);
      }
      if (wantsLock || openLinks == MAX_LINKS) {
        return result(wantsLock ? NOT_SUPPORTED : OUT_OF_RESOURCES, 0, 0, 0);
      }
      openLinks++;
      addressOfLink.put(++lastLink, Integer.valueOf(name.group(1)));
      return result(NO_ERROR, lastLink, 0, MAX_WRITE);
    }

    private RpcSession.Result destroyLink(int link) {
      if (addressOfLink.remove(link) == null) {
        return result(INVALID_LINK);
      }
      openLinks--;
      return result(NO_ERROR);
    }

    private RpcSession.Result write(ByteBuffer in) {
      int link = read(in, 4)[0];
      byte[] data = Xdr.readOpaque(in);
      int error = data.length > MAX_WRITE ? PARAMETER_ERROR : errorOf(link);
      if (error != NO_ERROR) {
        return result(error, 0);
      }
      device(link).ifPresent(device -> device.listen(data));
      return result(NO_ERROR, data.length);
    }

    private RpcSession.Result serialPoll(int link) {
      return result(errorOf(link), device(link).map(GpibDevice::serialPoll).orElse(0));
    }

    private RpcSession.Result clear(int link) {
      device(link).ifPresent(GpibDevice::clear);
      return result(errorOf(link));
    }

    private RpcSession.Result startRead(ByteBuffer in) {
      int link = in.getInt();
      long wanted = Integer.toUnsignedLong(in.getInt());
      long deadline = now + Duration.ofMillis(Integer.toUnsignedLong(in.getInt())).toNanos();
      boolean hasTerminator = (read(in, 2)[1] & TERM_CHAR_SET) != 0;
      int terminator = in.getInt() & 0xFF;
      if (!addressOfLink.containsKey(link)) {
        return result(INVALID_LINK, 0, 0);
      }
      return () ->
          device(link)
              .filter(GpibDevice::hasOutput)
              .map(device -> talk(device, wanted, hasTerminator ? terminator : -1))
              .or(
                  () ->
                      now >= deadline
                          ? Optional.of(Xdr.integers(IO_TIMEOUT, 0, 0))
                          : Optional.empty());
    }

    private byte[] talk(GpibDevice device, long wanted, int terminator) {
      var data = new ByteArrayOutputStream();
      int reason = wanted == 0 ? REASON_COUNT : 0;
      while (reason == 0) {
        int next = device.talk() & 0xFF;
        data.write(next);
        reason =
            (data.size() == wanted ? REASON_COUNT : 0)
                | (next == terminator ? REASON_CHARACTER : 0)
                | (device.hasOutput() ? 0 : REASON_END);
      }
      return Xdr.join(Xdr.integers(NO_ERROR, reason), Xdr.opaque(data.toByteArray()));
    }

    private Optional<GpibDevice> device(int link) {
      return Optional.ofNullable(addressOfLink.get(link)).flatMap(bus::gpibDevice);
    }

    private int errorOf(int link) {
      if (!addressOfLink.containsKey(link)) {
        return INVALID_LINK;
      }
      return device(link).isPresent() ? NO_ERROR : IO_ERROR;
    }
  }
}
