import java.io.FileOutputStream;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/** Runs YARN on loopback until it is killed, and writes its addresses to the file that is named. */
public class MiniYarn {
  public static void main(String[] args) throws Exception {
    YarnConfiguration settings = new YarnConfiguration();
    Map.of(
            "yarn.resourcemanager.bind-host", "127.0.0.1",
            "yarn.nodemanager.bind-host", "127.0.0.1",
            "yarn.minicluster.yarn.nodemanager.resource.memory-mb", "16384",
            "yarn.nodemanager.disk-health-checker.enable", "false",
            "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms", "200",
            "yarn.scheduler.minimum-allocation-mb", "256",
            "yarn.scheduler.capacity.root.queues", "default",
            "yarn.scheduler.capacity.root.default.capacity", "100",
            "yarn.scheduler.capacity.maximum-am-resource-percent", "1")
        .forEach(settings::set);

    MiniYARNCluster cluster = new MiniYARNCluster("yarn", 1, 1, 1);
    cluster.init(settings);
    cluster.start();
    cluster.waitForNodeManagersToConnect(60_000);

    Configuration site = new Configuration(false);
    cluster.getConfig().getValByRegex("^yarn\\.resourcemanager\\..*address$").forEach(site::set);
    try (FileOutputStream file = new FileOutputStream(args[0])) {
      site.writeXml(file);
    }
    System.out.println("YARN is ready");
    Thread.currentThread().join();
  }
}
