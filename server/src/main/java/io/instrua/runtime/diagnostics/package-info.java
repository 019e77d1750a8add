/** How each instrument's link is doing, as tags, and a trace of what passes on its line. */
package io.instrua.runtime.diagnostics;
