import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Base64;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.yarn.server.nodemanager.containermanager.launcher.ContainerLaunch;
import org.apache.hadoop.yarn.server.nodemanager.containermanager.launcher.ContainerLaunch.ShellScriptBuilder;
import org.apache.spark.deploy.yarn.YarnSparkHadoopUtil;

/**
 * For each line of the first file, a place and a value in base64, writes N.sh in the given folder: the launch script
 * that Spark and YARN make for a container that prints that argument or variable.
 */
public class WriteLaunchScripts {
  private static final Path LOGS = new Path("/var/log/container");

  public static void main(String[] args) throws Exception {
    int number = 0;
    for (String line : Files.readAllLines(Paths.get(args[0]))) {
      String[] fields = line.split(" ", -1);
      String value = new String(Base64.getDecoder().decode(fields[1]), StandardCharsets.UTF_8);
      ShellScriptBuilder script = ShellScriptBuilder.create();
      if (fields[0].equals("argument")) {
        String escaped = ContainerLaunch.expandEnvironment(YarnSparkHadoopUtil.escapeForShell(value), LOGS);
        script.command(List.of("printf", "'[%s]'", escaped));
      } else {
        script.env("VALUE", ContainerLaunch.expandEnvironment(value, LOGS));
        script.command(List.of("printf", "'[%s]'", "\\\"\\$VALUE\\\""));
      }
      Files.writeString(Paths.get(args[1], number++ + ".sh"), script.toString());
    }
  }
}
