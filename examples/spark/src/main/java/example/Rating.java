package example;

import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One line of input: movie^user^rating^timestamp. */
final class Rating implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern LINE = Pattern.compile("([^^]+\\^[^^]+)\\^(\\d+(?:\\.\\d+)?)\\^(\\d+)");

  final String line;
  final String movieAndUser;
  private final double stars;
  private final long timestamp;

  Rating(String line) {
    Matcher fields = LINE.matcher(line);
    if (!fields.matches()) {
      throw new IllegalArgumentException("Expected movie^user^rating^timestamp, but got: " + line);
    }
    this.line = line;
    movieAndUser = fields.group(1);
    stars = Double.parseDouble(fields.group(2));
    timestamp = Long.parseLong(fields.group(3));
  }

  /** A tie goes to the higher rating, so that the order of the input does not matter. */
  static Rating later(Rating a, Rating b) {
    if (a.timestamp != b.timestamp) {
      return a.timestamp > b.timestamp ? a : b;
    }
    return a.stars >= b.stars ? a : b;
  }
}
