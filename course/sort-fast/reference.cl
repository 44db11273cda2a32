// Shell's sort: insertion at distances that shrink to 1.
kernel void reference(global uint* keys, const int n) {
    for (int gap = n / 2; gap > 0; gap = gap == 2 ? 1 : gap * 5L / 11)
        for (int i = gap; i < n; i++) {
            const uint key = keys[i];
            int place = i;
            for (; place >= gap && keys[place - gap] > key; place -= gap)
                keys[place] = keys[place - gap];
            keys[place] = key;
        }
}
