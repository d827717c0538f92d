// Writes version 2 of JuPedSim's SQLite format, which is the newest whose geometry PedPy reads.
#include <fmt/format.h>

#include "io/jupedsim/sqlite_database.h"
#include "io/maps/wkt.h"
#include "io/tracks/export/numbered_tracks.h"

namespace crowdcheck::io {
namespace {

// The table `names` is not part of JuPedSim's format. It keeps the ids that were replaced by numbers.
constexpr const char* kJupedsimSchema =
    "BEGIN;"
    "CREATE TABLE metadata (key TEXT NOT NULL PRIMARY KEY, value TEXT NOT NULL);"
    "CREATE TABLE geometry (hash INTEGER NOT NULL, wkt TEXT NOT NULL);"
    "CREATE TABLE frame_data (frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);"
    "CREATE TABLE trajectory_data (frame INTEGER NOT NULL, id INTEGER NOT NULL, pos_x REAL NOT NULL,"
    " pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL);"
    "CREATE TABLE names (id INTEGER NOT NULL PRIMARY KEY, name TEXT NOT NULL);"
    "CREATE UNIQUE INDEX geometry_hash ON geometry (hash);"
    "CREATE INDEX frame_id_idx ON trajectory_data (frame, id);";

constexpr int64_t kGeometryKey = 1;

void insert_metadata(const SqliteDatabase& database, double fps, const std::vector<PolygonWithHoles>& walkable_area) {
  Box box = bounds(walkable_area.front().outline);
  for (const PolygonWithHoles& area : walkable_area) {
    for (const Vec2 corner : area.outline.corners) box.extend_to(corner);
  }
  SqliteStatement entry(database, "INSERT INTO metadata VALUES (?, ?)");
  for (const auto& [key, value] : {std::pair("version", 2.0),
                                   {"fps", fps},
                                   {"xmin", box.low.x},
                                   {"xmax", box.high.x},
                                   {"ymin", box.low.y},
                                   {"ymax", box.high.y}}) {
    entry.run(key, fmt::to_string(value));
  }
}

// People face the way that they last moved, and along x until they have.
void insert_trajectories(const SqliteDatabase& database, const NumberedTracks& numbered, const WriteBytes& write) {
  const Tracks& tracks = numbered.tracks;
  std::vector<Vec2> facing(tracks.people.size(), {1, 0});
  std::vector<std::optional<Vec2>> last(tracks.people.size());
  SqliteStatement row(database, "INSERT INTO trajectory_data VALUES (?, ?, ?, ?, ?, ?)");
  for (size_t k = 0; k < tracks.frames.size(); ++k) {
    write({});
    for (const PersonSighting& sighting : tracks.frames[k].sightings) {
      const auto person = static_cast<size_t>(sighting.person);
      const Vec2 motion =
          tracks.has_velocity ? sighting.velocity : sighting.position - last[person].value_or(sighting.position);
      if (norm(motion) > 0) facing[person] = unit(motion);
      last[person] = sighting.position;
      row.run(numbered.frame_numbers[k], numbered.ids[person], sighting.position.x, sighting.position.y,
              facing[person].x, facing[person].y);
    }
  }
}

}  // namespace

void write_jupedsim(const NumberedTracks& numbered, const std::vector<PolygonWithHoles>& walkable_area,
                    const std::string& file, const WriteBytes& write) {
  SqliteDatabase database(file);
  database.execute(kJupedsimSchema);
  insert_metadata(database, numbered.fps, walkable_area);
  SqliteStatement(database, "INSERT INTO geometry VALUES (?, ?)").run(kGeometryKey, to_wkt(walkable_area));
  SqliteStatement frame_row(database, "INSERT INTO frame_data VALUES (?, ?)");
  for (int64_t frame = 0; frame <= numbered.frame_numbers.back(); ++frame) frame_row.run(frame, kGeometryKey);
  SqliteStatement name_row(database, "INSERT INTO names VALUES (?, ?)");
  for (const auto& [name, id] : numbered.renamed) name_row.run(id, name);
  insert_trajectories(database, numbered, write);
  database.execute("COMMIT");
  database.serialise(write);
}

}  // namespace crowdcheck::io
