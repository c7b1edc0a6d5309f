package example;

/** Public fields and an empty constructor let Flink serialise this without Kryo. */
public final class Rating {
  public String movie;
  public String user;
  public String stars;
  public long timestamp;

  public static Rating parse(String line) {
    if (!line.matches("[^^]+\\^[^^]+\\^\\d+(\\.\\d+)?\\^\\d+")) {
      throw new IllegalArgumentException("Expected movie^user^rating^timestamp, but got: " + line);
    }
    String[] fields = line.split("\\^");
    Rating rating = new Rating();
    rating.movie = fields[0];
    rating.user = fields[1];
    rating.stars = fields[2];
    rating.timestamp = Long.parseLong(fields[3]);
    return rating;
  }

  public String key() {
    return movie + "^" + user;
  }

  /** A tie goes to the higher rating, so that the order of the input does not matter. */
  public Rating orLater(Rating other) {
    int order = timestamp == other.timestamp
        ? Double.valueOf(stars).compareTo(Double.valueOf(other.stars))
        : Long.compare(timestamp, other.timestamp);
    return order < 0 ? other : this;
  }

  @Override
  public String toString() {
    return key() + "^" + stars + "^" + timestamp;
  }
}
