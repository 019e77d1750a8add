/** Who may log in, with which role on which instrument. */
package io.instrua.users;
