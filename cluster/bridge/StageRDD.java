package shuffless;

import java.io.*;
import java.util.*;
import org.apache.spark.*;
import org.apache.spark.rdd.RDD;

/** One run of a stage. Each partition is a task of ours, piped through Node. */
final class StageRDD extends ChunkRDD {
  private final String entry;
  /** The briefing and the stage. */
  private Object stage;
  /** For each task, its route and its parts. */
  private Object tasks;
  private Map shared;

  StageRDD(SparkContext sc, RDD[] parents, int[][] routes, String entry, Object stage, Object tasks, Map shared) {
    super(sc, parents, routes);
    this.entry = entry;
    this.stage = stage;
    this.tasks = tasks;
    this.shared = shared;
  }

  public void clearDependencies() {
    super.clearDependencies();
    stage = null;
    tasks = null;
    shared = null;
  }

  Iterator chunks(int index, TaskContext context) {
    Object[] task = (Object[]) ((Object[]) valueOf(tasks))[index];
    int[] route = (int[]) task[0];
    NodeProcess node = NodeProcess.of(context, entry);
    byte[][] plan = (byte[][]) valueOf(stage);
    node.begin(plan[0]);
    for (int at = 0; at < route.length; at += 3) {
      for (int i = route[at + 1]; i < route[at + 2]; i++) {
        for (Iterator records = read(route[at], i, context); records.hasNext(); ) {
          byte[] chunk = chunkOf(records.next());
          if (Message.partitionOf(chunk) >= 0) node.send(new Message(Message.CHUNK, 0, chunk));
        }
      }
    }
    return node.compute(plan[1], (byte[]) valueOf(task[1]), shared);
  }
}
