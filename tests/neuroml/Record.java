import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.lemsml.jlems.core.run.*;
import org.lemsml.jlems.core.sim.*;
import org.lemsml.jlems.core.type.Lems;

/**
 * Runs LEMS files in jLEMS and records chosen variables in full precision.
 *
 * Each line of the input has a file, the trace to write, the most rows wanted, the number of
 * parts to divide each step into, and the paths to record, separated by tabs.
 * A trace that fails holds "ERROR" and the cause.
 */
public class Record {
    public static void main(String[] arguments) throws IOException {
        BufferedReader jobs = new BufferedReader(new InputStreamReader(System.in));
        for (String job; (job = jobs.readLine()) != null; ) {
            String[] words = job.split("\t");
            StringBuilder trace = new StringBuilder();
            try {
                run(words, trace);
            } catch (Throwable error) {
                trace = new StringBuilder("ERROR " + error);
            }
            Files.writeString(Path.of(words[1]), trace);
        }
    }

    static void run(String[] words, StringBuilder trace) throws Exception {
        Sim sim = org.neuroml.export.utils.Utils.readLemsNeuroMLFile(new File(words[0]));
        Lems lems = sim.getLems();
        ArrayList<RunConfig> runs = new ArrayList<>();
        lems.getTarget().getComponent().getStateType().visitAll(new RunConfigCollector(runs));
        RunConfig run = runs.get(0);
        EventManager events = EventManager.getInstance();
        StateInstance root = lems.build(run.getTarget(), events);
        List<StateWrapper> recorded = new ArrayList<>();
        for (int i = 4; i < words.length; i++) {
            recorded.add(new RunnableAccessor(root).getStateWrapper(words[i]));
        }
        double step = run.getTimestep(), time = 0;
        int steps = (int) Math.round(run.getRuntime() / step);
        int every = Math.max(1, steps / Integer.parseInt(words[2]));
        trace.append(step + " " + steps + " " + every + "\n");
        int parts = Integer.parseInt(words[3]);
        step /= parts;
        steps *= parts;
        every *= parts;
        root.initialize(null);
        for (int i = 0; i <= steps; i++, time += step) {
            if (i > 0) {
                events.advance(time);
                root.advance(null, time, step);
            }
            if (i % every == 0) {
                for (StateWrapper variable : recorded) {
                    trace.append(variable.getValue()).append(' ');
                }
                trace.append('\n');
            }
        }
        // The queue is shared by all runs, so events that are still on their way must go.
        events.advance(Double.MAX_VALUE);
    }
}
