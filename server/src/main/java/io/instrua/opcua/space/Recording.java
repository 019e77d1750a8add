package io.instrua.opcua.space;

import io.instrua.model.Point;
import io.instrua.runtime.Instrument;

/** What history keeps, for the attributes that must tell clients so. */
public interface Recording {
  Recording NOTHING =
      new Recording() {
        @Override
        public boolean keeps(Instrument instrument, Point<?> point) {
          return false;
        }

        @Override
        public boolean keepsEvents() {
          return false;
        }
      };

  boolean keeps(Instrument instrument, Point<?> point);

  boolean keepsEvents();
}
