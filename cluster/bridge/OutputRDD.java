package shuffless;

import java.util.*;
import org.apache.spark.*;
import org.apache.spark.rdd.RDD;
import org.apache.spark.util.CollectionAccumulator;
import scala.Tuple2;

/** Sends the outcomes of a stage's tasks to the driver, and keys their other chunks by partition. */
final class OutputRDD extends ChunkRDD {
  private final CollectionAccumulator outcomes;

  OutputRDD(SparkContext sc, RDD stage, CollectionAccumulator outcomes) {
    super(sc, new RDD[] {stage}, oneToOne(stage.getNumPartitions()));
    this.outcomes = outcomes;
  }

  private static int[][] oneToOne(int size) {
    int[][] routes = new int[size][];
    for (int i = 0; i < size; i++) routes[i] = new int[] {0, i, i + 1};
    return routes;
  }

  Iterator chunks(int index, TaskContext context) {
    final Iterator chunks = read(0, index, context);
    final CollectionAccumulator sink = outcomes;
    return new Lookahead() {
      Object find() {
        while (chunks.hasNext()) {
          byte[] chunk = (byte[]) chunks.next();
          int partition = Message.partitionOf(chunk);
          if (partition >= 0) return new Tuple2(Integer.valueOf(partition), chunk);
          sink.add(chunk);
        }
        return null;
      }
    };
  }
}
