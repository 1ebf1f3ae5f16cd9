package shuffless;

import java.nio.ByteBuffer;
import java.util.*;
import org.apache.spark.*;
import org.apache.spark.rdd.RDD;

/** The chunks from one position up to another, for the driver. Each route is of a single partition. */
final class PageRDD extends ChunkRDD {
  private final int[][] routes;
  private final byte[] from;
  private final byte[] to;

  PageRDD(SparkContext sc, RDD[] parents, int[][] routes, byte[] from, byte[] to) {
    super(sc, parents, routes);
    this.routes = routes;
    this.from = from;
    this.to = to;
  }

  static boolean isBefore(byte[] chunk, byte[] position) {
    ByteBuffer a = ByteBuffer.wrap(chunk), b = ByteBuffer.wrap(position);
    return a.getLong(0) == b.getLong(0) ? a.getDouble(8) < b.getDouble(8) : a.getLong(0) < b.getLong(0);
  }

  Iterator chunks(int index, TaskContext context) {
    List page = new ArrayList();
    for (Iterator records = read(routes[index][0], routes[index][1], context); records.hasNext(); ) {
      byte[] chunk = chunkOf(records.next());
      if (!isBefore(chunk, from) && isBefore(chunk, to)) page.add(chunk);
    }
    return page.iterator();
  }
}
