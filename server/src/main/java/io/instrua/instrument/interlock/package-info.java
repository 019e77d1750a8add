/** The Tsuji interlock repeater: 60 contacts, a frequency counter, their masks, and first-out. */
package io.instrua.instrument.interlock;
