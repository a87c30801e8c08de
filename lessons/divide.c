struct answer {
  int quotient, remainder;
};

int divide(int a, int b,
           struct answer *answer) {
  if (b == 0) return -1;
  answer->quotient = a / b;
  answer->remainder = a % b;
  return 0;
}
