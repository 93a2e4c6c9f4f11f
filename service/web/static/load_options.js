// How to read a file. When a load is refused, its message names the options that would settle it.

import { h } from "./dom.js";
import { button, fieldRow, selectField, textField } from "./fields.js";

const YES_OR_NO = [["true", "Yes"], ["false", "No"]];
const COLUMN = "A column's name, or its number from 1.";
const FORMATS = "edges matrix sociopatterns ndssl networkx matrix-market graphml gexf gml pajek".split(" ");

// Each option's label, and then its hint or its choices.
const OPTIONS = {
  source: ["Source", COLUMN],
  target: ["Target", COLUMN],
  weight: ["Weight", "A column, “count” or “none”."],
  sign: ["Sign", "A column, or “none”."],
  directed: ["Directed", YES_OR_NO],
  header: ["Header row", YES_OR_NO],
  separator: ["Separator", ["comma", "semicolon", "tab", "space", "bar"]],
  decimal: ["Decimal mark", ["point", "comma"]],
  columns: ["Columns", "Such as source,target,time. A dash leaves one out."],
  repeats: ["Repeats", ["sum", "mean", "min", "max"]],
  sign_rule: ["Sign rule", ["min", "sum"]],
  format: ["Format", FORMATS],
  skip_rows: ["Skip rows", "Lines to pass over at the top."],
  member: ["Sheet or file", "Within a workbook or archive."],
  encoding: ["Encoding", "Such as cp1252."],
  id: ["Id column", "Of the table of nodes."],
  node_columns: ["Node columns", "Such as id,department."],
  nodes_header: ["Nodes' header row", YES_OR_NO],
  nodes_member: ["Nodes' sheet or file", "Within a workbook or archive."],
  age: ["Age", "The node property to make age groups from."],
  drop_ageless: ["Drop the ageless", YES_OR_NO],
};

// Flags in a message that are whole answers, each as a pattern and the [label, option, value] that it stands for.
const ANSWERS = [
  [/--(weight|sign) (\d+)\b/g, (key, column) => [`Column ${column} is the ${key}`, key, column]],
  [/--sign (\S+) to keep/g, (column) => [`Column ${column} is the sign`, "sign", column]],
  [/--columns (source,target,time[-,]*?),? /g, (names) => ["It is a time", "columns", names]],
  [/--weight none/g, () => ["Leave it out", "weight", "none"]],
  [/--decimal (point|comma)/g, (mark) => [`The decimal mark is a ${mark}`, "decimal", mark]],
  [/--(nodes-)?header/g, (nodes) => ["The first row names the columns", nodes ? "nodes_header" : "header", "true"]],
  [/--no-(nodes-)?header/g, (nodes) => ["The first row is data", nodes ? "nodes_header" : "header", "false"]],
];

const FLAG = /(?<=^|\s)--(no-)?([a-z]+(?:-[a-z]+)*)/g;
const optionOf = (flag) => flag.replaceAll("-", "_");

/** A message with the labels of this form in place of the command line's flags. */
export function inFormWords(message) {
  const labelled = (all, negated, flag) => {
    const label = Object.hasOwn(OPTIONS, optionOf(flag)) && OPTIONS[optionOf(flag)][0];
    return label ? `“${label}”${negated ? " to No" : ""}` : all;
  };
  return message.replace(/\bpass(?= --)/g, "set").replace(FLAG, labelled);
}

function answersIn(message) {
  const matches = ([pattern, meaning]) => [...message.matchAll(pattern)].map((found) => meaning(...found.slice(1)));
  return [...new Map(ANSWERS.flatMap(matches).map((each) => [each[0], each])).values()];
}

/** A refusal whose choices are offered as buttons need not list them too. */
export const asQuestion = (message) =>
  inFormWords(answersIn(message).length > 1 ? message.replace(/; pass --.*/, ". Which is it?") : message);

export function readOptions(changed) {
  const control = ([label, more]) =>
    Array.isArray(more) ? selectField(label, [["", "Automatic"], ...more]) : textField(label, "", more);
  const fields = new Map(Object.entries(OPTIONS).map(([key, option]) => [key, control(option)]));
  const again = h("div", button("Read it again", changed));
  const all = h("div.stack", { onchange: changed }, fieldRow(...fields.values()), again);
  const element = h("details", h("summary", "How to read the file"), all);
  const mark = (keys) => fields.forEach((each, key) => each.element.classList.toggle("asked", keys.includes(key)));

  const answer = ([label, key, value]) =>
    button(label, () => {
      fields.get(key).input.value = value;
      changed();
    });

  return {
    element,
    values() {
      mark([]);
      return Object.fromEntries([...fields].map(([key, each]) => [key, each.text()]).filter(([, text]) => text));
    },
    reset: () => fields.forEach((each) => (each.input.value = "")),

    /** Marks the options that a refusal names, and offers its answers as buttons. */
    advice(message) {
      const named = [...message.matchAll(FLAG)].map((match) => optionOf(match[2])).filter((key) => fields.has(key));
      const answers = answersIn(message);
      mark(named);
      element.open ||= named.length > 0 && answers.length === 0;
      return answers.length > 0 && h("div.row", answers.map(answer));
    },
  };
}
