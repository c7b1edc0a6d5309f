import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import software.amazon.event.ruler.Machine;

/** Reads [{rules: {name: pattern}, events}], and writes for each case its events' rules, or why a rule was refused. */
@SuppressWarnings("deprecation")
public class Match {
  public static void main(String[] args) throws Exception {
    ObjectMapper json = new ObjectMapper();
    List<Object> answers = new ArrayList<>();
    for (JsonNode each : json.readTree(System.in)) answers.add(answer(each));
    json.writeValue(System.out, answers);
  }

  static Object answer(JsonNode each) throws Exception {
    Machine machine = new Machine();
    try {
      for (var rule : each.get("rules").properties()) machine.addRule(rule.getKey(), rule.getValue().toString());
    } catch (Exception refusal) {
      return refusal.toString();
    }
    List<List<String>> matches = new ArrayList<>();
    for (JsonNode event : each.get("events")) {
      matches.add(machine.rulesForJSONEvent(event.toString()).stream().sorted().toList());
    }
    return matches;
  }
}
