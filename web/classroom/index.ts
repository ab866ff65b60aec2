/** The simulator's state and its screen, which are downloaded together when it is first opened. */
export { Classroom } from './classroom.ts';
export { classroomScreen } from './screen.ts';
