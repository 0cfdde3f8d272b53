// Date and Math.random follow the world's clock, so that a run on a simulated clock can be repeated.

let dateFrame = NaN;
let dateReadings = 0;
let seed;

// Each reading within a frame is a little later, or a script that waits for the clock would never end.
function milliseconds() {
  const time = state("time");
  dateReadings = time === dateFrame ? dateReadings + 1 : 0;
  dateFrame = time;
  return Math.floor(time * 1000 + dateReadings / 1000);
}

globalThis.Date = new Proxy(Date, {
  construct: (type, args, newTarget) => Reflect.construct(type, args.length ? args : [milliseconds()], newTarget),
  apply: (type) => new type(milliseconds()).toString(),
});
Date.now = milliseconds;

// A Weyl sequence through MurmurHash3's finaliser.
Math.random = () => {
  let bits = (seed = ((seed ?? Math.floor(state("time") * 1000)) + 0x9e3779b9) | 0);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
};
