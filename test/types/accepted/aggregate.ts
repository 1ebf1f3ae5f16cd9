// A literal zero widens, also beside functions that have types of their own.
import { createContext } from 'shuffless';

const numbers = createContext().range(0, 3);
const add = (a: number, b: number): number => a + b;

numbers.aggregate(0, add, add);
numbers.treeAggregate(0, add, add);
numbers.keyBy(String).aggregateByKey(0, add, add);
