package shuffless;

import java.util.*;

/** An iterator over what `find` gives, up to its first null. */
abstract class Lookahead implements Iterator {
  private Object found;
  private boolean ended;

  abstract Object find();

  public boolean hasNext() {
    if (found == null && !ended) found = find();
    ended = found == null;
    return !ended;
  }

  public Object next() {
    if (!hasNext()) throw new NoSuchElementException();
    Object next = found;
    found = null;
    return next;
  }
}
