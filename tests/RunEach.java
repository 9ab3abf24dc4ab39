/** Runs jLEMS on each of many files, since starting Java costs far more than one small run. */
public class RunEach {
    public static void main(String[] files) {
        System.setErr(System.out);
        for (String file : files) {
            System.out.println("\nRUNNING " + file);
            try {
                org.lemsml.jlems.viz.VizMain.main(new String[] {file, "-nogui"});
            } catch (Throwable error) {
                System.out.println("ERROR " + error.toString().replace('\n', ' '));
            }
        }
    }
}
