// Preloaded into a daemon. After each fsync it writes to $SPY how long the file was when the fsync began, which is what
// a power loss would leave of it. While $SPY.hang or $SPY.fail exists, an fsync on another thread does that instead.
const fs = require("node:fs");

const { SPY } = process.env;
const { fdatasync, fdatasyncSync } = fs;

function record(size) {
  fs.writeFileSync(`${SPY}.new`, String(size));
  fs.renameSync(`${SPY}.new`, SPY);
}

fs.fdatasyncSync = (fd) => {
  fdatasyncSync(fd);
  record(fs.fstatSync(fd).size);
};

fs.fdatasync = (fd, done) => {
  if (fs.existsSync(`${SPY}.hang`)) return;
  if (fs.existsSync(`${SPY}.fail`)) return done(new Error("EIO: i/o error, fdatasync"));
  const { size } = fs.fstatSync(fd);
  fdatasync(fd, (error) => {
    record(size);
    done(error);
  });
};
