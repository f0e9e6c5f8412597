% Boxes for a strip of a given width.
int: strip;
array[int] of int: width;
array[int] of int: height;
set of int: BOX = index_set(width);
array[BOX] of var 0..strip: x;
array[BOX] of var 0..sum(height): y;
var 0..sum(height): top;
