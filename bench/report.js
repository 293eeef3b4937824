export const count = (number) => number.toLocaleString("en-US");
export const seconds = (result) => result.seconds.toFixed(result.seconds < 1 ? 3 : 2);
export const megabytes = (result) => (result.megabytes ? result.megabytes.toFixed(0) : "");

export const ratio = (ours, theirs) => (ours.seconds / theirs.seconds).toFixed(2);

/** Prints a Markdown table a row at a time, as they are measured. Without rows it prints nothing. */
export function table(title, headings) {
  const print = (cells) => console.log(`| ${cells.join(" | ")} |`);
  let started = false;
  return (...cells) => {
    if (!started) {
      console.log(`\n### ${title}\n`);
      print(headings);
      print(headings.map((_, column) => (column === 0 ? "---" : "---:")));
      started = true;
    }
    print(cells.flat());
  };
}
