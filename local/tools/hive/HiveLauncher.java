import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;

/** Starts Hive's command line. The arguments are a lock file, Hive's class path, and then Hive's own. */
public final class HiveLauncher {
  public static void main(String[] args) throws Exception {
    String[] paths = args[1].split(File.pathSeparator);
    URL[] urls = new URL[paths.length];
    for (int i = 0; i < paths.length; i++) urls[i] = new File(paths[i]).toURI().toURL();

    // Hive 3 casts its class loader to URLClassLoader, which Java's own has not been since Java 8.
    ClassLoader loader = new URLClassLoader(urls, ClassLoader.getPlatformClassLoader());
    Thread.currentThread().setContextClassLoader(loader);
    Class<?> cli = loader.loadClass("org.apache.hadoop.hive.cli.CliDriver");

    // Only one process can have a Derby metastore open, so those that share one take turns.
    try (FileChannel lockFile = FileChannel.open(Path.of(args[0]), CREATE, WRITE)) {
      lockFile.lock();
      MethodHandles.publicLookup()
          .findStatic(cli, "main", MethodType.methodType(void.class, String[].class))
          .invokeExact(Arrays.copyOfRange(args, 2, args.length));
    } catch (Throwable error) {
      // The metastore's threads would keep the process alive for ever.
      error.printStackTrace();
      System.exit(1);
    }
  }
}
