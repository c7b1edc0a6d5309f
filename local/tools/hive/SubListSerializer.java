package org.apache.hadoop.hive.ql.exec;

import java.util.ArrayList;
import java.util.Collection;
import org.apache.hive.com.esotericsoftware.kryo.Kryo;
import org.apache.hive.com.esotericsoftware.kryo.io.Input;
import org.apache.hive.com.esotericsoftware.kryo.serializers.CollectionSerializer;

/**
 * Takes the place of Hive's class of this name, which reads private fields that Java's sublists lost after Java 8.
 * A sublist in a query plan comes back as a plain list.
 */
@SuppressWarnings("rawtypes")
class SerializationUtilities$ArrayListSubListSerializer extends CollectionSerializer {
  public SerializationUtilities$ArrayListSubListSerializer() {}

  @Override
  protected Collection create(Kryo kryo, Input input, Class<Collection> type) {
    return new ArrayList();
  }

  @Override
  protected Collection createCopy(Kryo kryo, Collection original) {
    return new ArrayList();
  }
}
