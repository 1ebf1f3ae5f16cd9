package conformance

import org.apache.spark._
import org.apache.spark.rdd.RDD
import org.json4s._
import org.json4s.jackson.JsonMethods.compact

/** What the Scala expressions of the conformance test may use. answers.py compiles it along with them. */
object Peer {
  type Pairs = RDD[(String, Int)]

  val sc = SparkContext.getOrCreate()
  val folder = System.getProperty("conformance.folder")
  val a: Pairs = sc.parallelize("abacbadeafcg".split("").toSeq.zip(Seq(1, 2, 3, 4, 5, 1, 7, 8, 9, 10, 4, 12)), 3)
  val b: Pairs = sc.parallelize("acxaeycz".split("").toSeq.zip(Seq(1, 20, 30, 40, 8, 60, 4, 80)), 2)

  def hash(count: Int) = new HashPartitioner(count)
  def numbers(count: Int, slices: Int): RDD[Int] = sc.parallelize(0 until count, slices)

  object ByLetter extends Partitioner {
    def numPartitions = 3
    def getPartition(key: Any) = key.toString.head % 3
  }

  def layout(rdd: RDD[_]): String = {
    val kind = rdd.partitioner match {
      case None => "none"
      case Some(_: HashPartitioner) => "hash"
      case Some(_: RangePartitioner[_, _]) => "range"
      case _ => "custom"
    }
    s"$kind ${rdd.getNumPartitions}"
  }

  def observe(pipeline: (Pairs, Pairs) => RDD[_]): Any = {
    val placed = Seq((4, 4), (2, 5)).map { case (m, n) => (a.partitionBy(hash(m)), b.partitionBy(hash(n))) }
    val results = ((a, b) +: placed).map(pipeline.tupled)
    (results.map(layout), results.head.glom().collect())
  }

  /** `getConf` gives a copy, so the context's own settings are reached by reflection. */
  def withParallelism(count: Int)(body: => Any): Any = {
    val conf = sc.getClass.getMethod("conf").invoke(sc).asInstanceOf[SparkConf]
    conf.set("spark.default.parallelism", count.toString)
    try body
    finally conf.remove("spark.default.parallelism")
  }

  private def plain(value: Any): JValue = value match {
    case null | None => JNull
    case Some(item) => plain(item)
    case text: String => JString(text)
    case truth: Boolean => JBool(truth)
    case number: Number => if (number.doubleValue.isFinite) JDouble(number.doubleValue) else JString(number.toString)
    case map: collection.Map[_, _] => JObject(map.toList.map { case (key, item) => key.toString -> plain(item) })
    case items: Array[_] => plain(items.iterator)
    case items: IterableOnce[_] => JArray(items.iterator.map(plain).toList)
    case tuple: Product => plain(tuple.productIterator)
  }

  def answerAll(questions: Seq[() => Any]): String = compact(JArray(questions.toList.map { question =>
    try JObject("value" -> plain(question()))
    catch { case error: Exception => JObject("error" -> JString(error.toString)) }
  }))
}
