name: weather
version: "1.0"
modules:
  - weather.yml
