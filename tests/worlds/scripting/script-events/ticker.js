function prepareEvents() {
  frames = frames + 1;
}
