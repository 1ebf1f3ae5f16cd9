package shuffless;

import java.io.*;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * What Node and the JVM say to each other; cluster/wire.ts describes each kind.
 * These files are compiled by Janino, which has neither lambdas nor generics.
 */
final class Message {
  static final int RUN = 1, FETCH = 2, EVICT = 3, FORGET = 4, SHARE = 5, SHIP = 6, DONE = 7, FAILED = 8;
  static final int BEGIN = 9, CHUNK = 10, COMPUTE = 11;

  final int kind;
  final int id;
  final byte[][] fields;

  Message(int kind, int id, byte[][] fields) {
    this.kind = kind;
    this.id = id;
    this.fields = fields;
  }

  Message(int kind, int id, byte[] field) {
    this(kind, id, new byte[][] {field});
  }

  static Message read(DataInputStream in) throws IOException {
    Message message = new Message(in.readInt(), in.readInt(), new byte[in.readInt()][]);
    for (int i = 0; i < message.fields.length; i++) {
      message.fields[i] = new byte[in.readInt()];
      in.readFully(message.fields[i]);
    }
    return message;
  }

  void write(DataOutputStream out) throws IOException {
    out.writeInt(kind);
    out.writeInt(id);
    out.writeInt(fields.length);
    for (byte[] field : fields) {
      out.writeInt(field.length);
      out.write(field);
    }
  }

  int[] ints(int field) {
    int[] ints = new int[fields[field].length / 4];
    ByteBuffer.wrap(fields[field]).asIntBuffer().get(ints);
    return ints;
  }

  String text(int field) {
    return new String(fields[field], StandardCharsets.UTF_8);
  }

  /** The partition of a chunk, or -1 for the one that holds its task's outcome. */
  static int partitionOf(byte[] chunk) {
    return ByteBuffer.wrap(chunk).getInt(0);
  }
}
